subgraphs:
  products:
    routing_url: ${env.PRODUCTS_URL:-http://127.0.0.1:4201/graphql}
    schema:
      file: ./dist/products.graphql # written from the code by `npm run build`
  reviews:
    routing_url: ${env.REVIEWS_URL:-http://127.0.0.1:4202/graphql}
    schema:
      file: ./reviews.graphql
