"""The outage screen: the queue, the call, the unit board and the command bar."""
