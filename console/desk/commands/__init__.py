"""The command bar's language. A line becomes an Order, which changes nothing until it is run."""
