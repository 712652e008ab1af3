subgraphs:
  library:
    routing_url: ${env.LIBRARY_URL:-http://127.0.0.1:4010/graphql}
    schema: { file: ./library.graphql }
    adapt:
      entities:
        Book: { key: isbn, query: booksByIsbn }
  critics:
    routing_url: ${env.CRITICS_URL:-http://127.0.0.1:4011/graphql}
    schema: { file: ./critics.graphql }
    adapt:
      links:
        Book.reviews: { query: reviewsForIsbn, arguments: { isbn: isbn } }
  stock:
    routing_url: ${env.STOCK_URL:-http://127.0.0.1:4012/graphql}
    schema: { file: ./stock.graphql }
