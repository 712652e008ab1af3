# The gateway's settings in compose.yaml. The artifact has the addresses of `npm start`, and these replace them.
subgraphs:
  users: { url: "http://users:4000/graphql" }
  products: { url: "http://products:4000/graphql" }
  orders: { url: "http://orders:4000/graphql" }
  reviews: { url: "http://reviews:4000/graphql" }

auth:
  jwt:
    # The users subgraph signs with the same secret. Outside your own machine, give it no default.
    secret: ${env.JWT_SECRET:-the-shop-signs-with-this-in-development-only}
  claim_headers:
    x-user-id: sub
