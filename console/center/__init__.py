"""The link between the desks of a center, through NATS JetStream."""
