subgraphs:
  users:
    routing_url: ${env.USERS_URL}
    schema: { file: ./users.graphql }
  products:
    routing_url: ${env.PRODUCTS_URL}
    schema: { file: ./products.graphql }
  inventory:
    routing_url: ${env.INVENTORY_URL}
    schema: { file: ./inventory.graphql }
  reviews:
    routing_url: ${env.REVIEWS_URL}
    schema: { file: ./reviews.graphql }
