"""What a study decided and found: its record, its code and its methods paragraph."""
