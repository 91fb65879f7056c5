"""What all views share, and those made of cards. Each reads the state and sends content; none reads another."""
