"""The toolkit that all screens share: themes, fonts, painted pages and form controls."""
