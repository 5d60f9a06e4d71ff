"""How files spell things: encodings, separators, headings, numbers and dates."""
