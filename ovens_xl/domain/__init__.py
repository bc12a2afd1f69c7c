"""The plant, its orders and its plans, with the rules a plan must keep. Nothing here knows Excel or PuLP."""
