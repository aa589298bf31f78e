"""One module a command. `study` makes the command that every study gets."""
