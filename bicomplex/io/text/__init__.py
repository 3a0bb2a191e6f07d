"""What every format needs of a file: its bytes as text, lines as fields, and its header. This knows no format."""
