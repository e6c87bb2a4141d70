"""The alignment on screen: item models, their views, and what is pinned around them."""
