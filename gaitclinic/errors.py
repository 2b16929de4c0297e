class CommandFailed(Exception):
    """Ends a command with exit status 1 and this message, which gives the cause and the remedy."""
