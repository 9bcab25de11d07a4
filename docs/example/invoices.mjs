// @ts-check
/** @typedef {{ id: string, name: string }} Customer */

/**
 * @param {{ customerId: string, total: number }[]} orders
 * @param {Customer[]} customers
 */
export function invoiceLines(orders, customers) {
  return orders.map((order) => {
    const customer = customers.find((each) => each.id === order.customerId);
    return `${customer?.name}: ${order.total}`;
  });
}

const customers = Array.from({ length: 10_000 }, (_, i) => ({ id: `c${i}`, name: `Customer ${i}` }));
const orders = Array.from({ length: 20_000 }, (_, i) => ({ customerId: `c${i % 10_000}`, total: i }));
console.log(invoiceLines(orders, customers).length, "lines");
