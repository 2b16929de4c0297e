"""Who may come in: people, their logins, and the tokens of the APIs."""
