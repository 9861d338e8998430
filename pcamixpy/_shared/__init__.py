"""Small things that every layer uses: messages, names on screen, progress and types."""
