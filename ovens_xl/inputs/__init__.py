"""From cell values to a valid Problem, or to every fault with its cell. All hosts and worksheet functions share it."""
