"""`python -m maut_app` is the `maut` command."""

from maut_app.cli.main import main

raise SystemExit(main())
