"""What all else uses: errors, wording, numbers, progress and the bundled resources."""
