"""The pure logic that turns a code into an answer. It uses no Qt, no files and no clock."""
