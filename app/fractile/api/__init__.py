"""HTTP: thin routes, error mapping and guards."""
