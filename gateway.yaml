# How `npm start` serves examples/shop. Every key is optional: docs/config.md lists them.
subgraph_defaults:
  timeout: 10s

reload:
  health_check: changed

# To send one subgraph's requests elsewhere, without composing again:
# subgraphs:
#   users:
#     url: https://users.example.com/graphql
