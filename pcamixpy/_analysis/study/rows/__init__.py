"""What only the rows can show. Each rule takes plain columns, and gives edits to the codebook."""
