const list = (text: string): readonly string[] => text.split(", ");

/** The vocabulary of mock text. */
export const words = {
  firstNames: list(
    "Amara, Ben, Carmen, Dev, Elena, Farid, Greta, Hugo, Imani, Jonas, Keiko, Liam, Maya, Nikhil, Olga, Pablo, Quinn, Rosa, Sami, Tara, Umar, Vera, Wen, Yusuf",
  ),
  lastNames: list(
    "Abbott, Berg, Costa, Diallo, Evans, Fischer, Garcia, Haddad, Ito, Jensen, Kowalski, Larsen, Moreau, Novak, Okafor, Patel, Reyes, Silva, Tanaka, Unger, Varga, Walsh, Young, Zhang",
  ),
  adjectives: list(
    "Amber, Bright, Classic, Coastal, Compact, Copper, Everyday, Golden, Handy, Light, Linen, Maple, Modern, Nordic, Oak, Quiet, Rustic, Silver, Slate, Smooth, Sturdy, Urban, Velvet, Wild",
  ),
  things: list(
    "Backpack, Basket, Bench, Blanket, Bottle, Camera, Chair, Clock, Desk, Jacket, Kettle, Keyboard, Lamp, Mirror, Mug, Notebook, Pan, Radio, Rug, Scarf, Shelf, Speaker, Tent, Vase",
  ),
  topics: list(
    "Atlas, Beacon, Bridge, Canyon, Compass, Delta, Field, Forest, Garden, Harbour, Horizon, Island, Journey, Lantern, Meadow, Orbit, Orchard, Peak, River, Season, Signal, Summit, Trail, Valley",
  ),
  openings: list(
    "Simple to set up, Well made, Better than expected, A little smaller than it looks, Ready in minutes, Carefully put together, Good value, Plain but dependable",
  ),
  endings: list(
    "easy to recommend, still going strong after a year, right for everyday use, popular with the whole team, worth a second look, pleasant to come back to, hard to fault",
  ),
  cities: list("Lisbon, Nairobi, Osaka, Toronto, Oslo, Lima, Melbourne, Pune, Leeds, Austin"),
  countries: list("Portugal, Kenya, Japan, Canada, Norway, Peru, Australia, India, United Kingdom, United States"),
  countryCodes: list("PT, KE, JP, CA, NO, PE, AU, IN, GB, US"),
  currencies: list("USD, EUR, GBP"),
  locales: list("en-US, en-GB, de-DE, fr-FR, ja-JP, pt-BR"),
  timeZones: list("Europe/Lisbon, Africa/Nairobi, Asia/Tokyo, America/Toronto"),
  colours: list("red, green, blue, black, white, yellow, grey"),
  statuses: list("active, pending, complete, archived"),
  labels: list("new, popular, featured, seasonal, classic, limited, outdoor, home, travel, office"),
};
