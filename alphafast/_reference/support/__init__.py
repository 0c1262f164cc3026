"""What several twins share: `rows` runs a solver over each row of an array."""
