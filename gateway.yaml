# How `npm start` serves examples/shop. Every key is optional: docs/config.md lists them.
subgraph_defaults:
  timeout: 10s

reload:
  health_check: changed

auth:
  jwt:
    # The users subgraph signs with the same secret. Outside your own machine, give it no default.
    secret: ${env.JWT_SECRET:-the-shop-signs-with-this-in-development-only}
  claim_headers:
    x-user-id: sub

routes:
  GET /products/:id: ./examples/shop/operations/product.graphql

# To send one subgraph's requests elsewhere, without composing again:
# subgraphs:
#   users:
#     url: https://users.example.com/graphql
