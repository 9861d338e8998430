"""From profiles to decisions and variables, and a frame coded by those."""
