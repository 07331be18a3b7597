"""Drawing onto axes. Matplotlib is loaded only when a figure is made."""
