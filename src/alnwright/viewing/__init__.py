"""What is shown, without Qt: arrangement, style, marks and running statistics."""
