"""`alnwright belvu`: Belvu's command line."""
