"""Many instances, and their reports. Private: import from ``resqu`` itself."""
