"""How well the scores tell patients from healthy people, measured on the public cohorts."""
