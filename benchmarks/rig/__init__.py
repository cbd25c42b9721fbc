"""What the parts share: the JVM, the service, its streams and clients, and the tables."""
