"""`python -m console`, the same as the `dispatch-console` command."""

from console.cli.main import main

raise SystemExit(main())
