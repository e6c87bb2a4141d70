"""What tracks and notes mean: kinds of track, WUSS, note tags and their rules, stored trees."""
