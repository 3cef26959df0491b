"""What all use cases share: the request, its header, common segments and the envelope."""
