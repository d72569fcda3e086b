"""Find datasets. ``query.Search`` defines a search, and ``index`` builds the tables it reads."""
