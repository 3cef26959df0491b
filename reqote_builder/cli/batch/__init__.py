"""What `reqote build` needs: from a file of rows to files of requests."""
