"""The trusted part: whether a strategy wins its formula."""
