// The data is ten towns of one shape that share no entity. A query over all ten returns ten times the bytes of a query
// over one, and ten times the distinct entities.
export const TOWNS = 10;
export const USERS_PER_TOWN = 7;
export const PRODUCTS_PER_TOWN = 4;

const names = ["Inês Duarte", "Kofi Mensah", "Mei Tanaka", "Olga Novak", "Ravi Menon", "Sam Whitlock", "Yara Haddad"];
const titles = ["Cast-iron kettle", "Walnut desk lamp", "Canvas rucksack", "Folding handsaw"];
const opinions = [
  "It came two days early, well packed, and has been in use every day since.",
  'Heavier than the pictures suggest, and the "quick" guide took an hour.',
  "The second one I have bought, because my sister never gave back the first.",
];
const verdicts = [
  "I would pay the same again without thinking about it twice.",
  "Wait for a sale, unless you need it this week.",
];

export const postageOf = ({ cents, grams }) => (cents >= 5000 ? 0 : 250 + Math.ceil(grams / 10));

function createTown(town) {
  const products = Array.from({ length: PRODUCTS_PER_TOWN }, (_, index) => {
    const measures = { cents: 1900 + index * 1200 + town, grams: 400 + index * 150 + town };
    const stock = { available: index !== 2, postage: postageOf(measures) };
    return { sku: `sku-${town}${index}`, title: `${titles[index]} ${town}`, ...measures, ...stock, reviews: [] };
  });
  const users = Array.from({ length: USERS_PER_TOWN }, (_, index) => ({
    id: `user-${town}${index}`,
    handle: `${names[index].split(" ")[1].toLowerCase()}${town}`,
    name: names[index],
    city: `Harbour ${town}`,
    reviews: [],
  }));
  for (let index = 0; index < USERS_PER_TOWN * 2; index++) {
    const [author, product] = [users[index >> 1], products[index % PRODUCTS_PER_TOWN]];
    const text = `${opinions[index % opinions.length]} ${verdicts[index % verdicts.length]}`;
    const review = { id: `review-${town}-${index}`, stars: 1 + (index % 5), text, author, product };
    author.reviews.push(review);
    product.reviews.push(review);
  }
  return { users, products };
}

const towns = Array.from({ length: TOWNS }, (_, town) => createTown(town));
export const users = towns.flatMap((town) => town.users);
export const products = towns.flatMap((town) => town.products);

/** The root value with which one plain schema answers any query, with no federation. */
export const root = {
  users: ({ first }) => users.slice(0, first),
  products: ({ first }) => products.slice(0, first),
};
