export interface Order {
  customer: string;
  note: string;
  items: { sku: string; price: number }[];
}

export function urgentOrders(orders: Order[], vipIds: string[]): Order[] {
  const urgent: Order[] = [];
  for (const order of orders) {
    if (new Set(vipIds).has(order.customer)) urgent.push(order);
  }
  return urgent;
}

export function receiptLines(orders: Order[], currency: string): string[] {
  const lines: string[] = [];
  for (const order of orders) {
    for (const item of order.items) {
      const price = new Intl.NumberFormat("en", { style: "currency", currency }).format(item.price);
      lines.push(`${item.sku} ${price}`);
    }
  }
  return lines;
}

export function search(orders: Order[], query: string): Order[] {
  return orders.filter((order) => query.split(" ").every((word) => order.note.includes(word)));
}

// The loop changes `seen`, so this Set has to stay where it is. Hover over it to see why.
export function firstOrders(orders: Order[], seen: string[]): Order[] {
  const first: Order[] = [];
  for (const order of orders) {
    if (!new Set(seen).has(order.customer)) first.push(order);
    seen.push(order.customer);
  }
  return first;
}
