"""Road distances from OSRM: a server, or an extract served here."""
