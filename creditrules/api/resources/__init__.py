"""Each module has one resource's shapes and operations. Operations call services and queries."""
