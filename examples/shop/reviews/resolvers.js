const reviews = [
  { id: "1", rating: 5, body: "Boils in no time.", author: { id: "1", name: "Ada" }, product: { id: "1" } },
  { id: "2", rating: 3, body: "The spout drips.", author: { id: "2", name: "Grace" }, product: { id: "2" } },
  { id: "3", rating: 4, body: "Keeps tea warm.", author: { id: "1", name: "Ada" }, product: { id: "3" } },
];

export function createReviews() {
  return {
    batches: {
      review: (ids) => ids.map((id) => reviews.find((review) => review.id === id) ?? null),
      reviewsByUser: (ids) => ids.map((id) => reviews.filter(({ author }) => author.id === id)),
      reviewsOfProduct: (ids) => ids.map((id) => reviews.filter(({ product }) => product.id === id)),
    },
    resolvers: {
      Query: {
        reviews: () => reviews.toReversed(),
      },
      Review: {
        __resolveReference: ({ id }, { loaders }) => loaders.review.load(id),
      },
      User: {
        reviews: ({ id }, _args, { loaders }) => loaders.reviewsByUser.load(id),
      },
      Product: {
        reviews: ({ id }, _args, { loaders }) => loaders.reviewsOfProduct.load(id),
      },
    },
  };
}
