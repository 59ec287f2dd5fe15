"""Speed at the size of the real market. Each figure is printed beside a yardstick from the same run."""
