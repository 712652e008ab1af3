import { Args, ID, Parent, Query, ResolveReference, Resolver } from "@nestjs/graphql";
import { Product } from "./product.js";

const products: readonly Product[] = [
  { id: "1", name: "Kettle" },
  { id: "2", name: "Teapot" },
];

@Resolver(() => Product)
export class ProductsResolver {
  @Query(() => Product, { nullable: true })
  product(@Args("id", { type: () => ID }) id: string): Product | undefined {
    return products.find((product) => product.id === id);
  }

  @ResolveReference()
  resolveReference(@Parent() { id }: Pick<Product, "id">): Product | undefined {
    return this.product(id);
  }
}
