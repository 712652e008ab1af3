import { Parent, Query, ResolveField, Resolver } from "@nestjs/graphql";

interface ProductKey {
  readonly id: string;
}

interface Review {
  readonly stars: number;
  readonly body: string;
  readonly product: ProductKey;
}

const reviews: readonly Review[] = [
  { stars: 5, body: "Boils in a minute.", product: { id: "1" } },
  { stars: 3, body: "The spout drips.", product: { id: "2" } },
];

@Resolver("Product")
export class ReviewsResolver {
  @Query("latestReview")
  latestReview(): Review | undefined {
    return reviews.at(-1);
  }

  @ResolveField("reviews")
  reviews(@Parent() { id }: ProductKey): Review[] {
    return reviews.filter(({ product }) => product.id === id);
  }
}
