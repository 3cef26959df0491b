"""What `reqote build` needs: from rows to files of requests."""
