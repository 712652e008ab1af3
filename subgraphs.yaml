# The graph of examples/shop, which `npm start` composes and serves.
federation_version: 2
subgraphs:
  users:
    routing_url: http://127.0.0.1:${env.USERS_PORT:-4001}/graphql
    schema:
      file: ./examples/shop/users/*.graphql
  products:
    routing_url: http://127.0.0.1:${env.PRODUCTS_PORT:-4002}/graphql
    schema:
      file: ./examples/shop/products/schema.graphql
  orders:
    routing_url: http://127.0.0.1:${env.ORDERS_PORT:-4003}/graphql
    schema:
      file: ./examples/shop/orders/schema.graphql
  reviews:
    routing_url: http://127.0.0.1:${env.REVIEWS_PORT:-4004}/graphql
    schema:
      file: ./examples/shop/reviews/schema.graphql
