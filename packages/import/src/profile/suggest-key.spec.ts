import { suggestKey } from './suggest-key';

/** A `*` marks a field whose values repeat. */
function keyOf(dataset, names, table = 't') {
  const fields = names.split(' ').map((name) => ({
    name: name.replace('*', ''),
    type: name.startsWith('date') ? 'date' : 'string',
  }));
  const primaryKeyCandidates = names.split(' ').filter((name) => !name.endsWith('*'));
  return suggestKey({ dataset, fields, primaryKeyCandidates } as never, [table])?.name;
}

it.each([
  ['data', 'name code id', 'id'],
  ['orders', 'date* customerId uuid', 'uuid'],
  ['orders', 'customerId orderId', 'orderId'],
  ['Customers Export March 2024 (v2)', 'name customerId', 'customerId'],
  ['list_of_countries', 'name countryCode', 'countryCode'],
  ['zipcodes', 'city zipCode', 'zipCode'],
  ['order-items', 'orderId orderItemId', 'orderItemId'],
  ['invoices', 'date* invoiceNo', 'invoiceNo'],
  ['people', 'personId', 'personId'],
  ['data', 'name code', 'code'],
  ['products', 'title sku categoryId*', 'sku'],
  ['members', 'name eMail date*', 'eMail'],
  ['people', 'name phoneNumber email', 'email'],
  ['data', 'email name dateOfBirth', 'email'],
  ['books', 'title isbn13', 'isbn13'],
  ['films', 'imdbId title', 'imdbId'],
])('takes from %s with %s the key %s', (dataset, names, key) => {
  expect(keyOf(dataset, names)).toBe(key);
});

it.each([
  ['statement', 'date* description'],
  ['data', 'name paid valid grid barcodes'],
  ['orders', 'customerId total'],
  ['customer_orders', 'customerId total'],
  ['sales_by_country', 'countryCode total'],
  ['january', 'customerId total'],
  ['order_items', 'orderId quantity'],
  ['customers', 'postalCode countryCode phoneNumber'],
  ['orders', 'email sku'],
  ['data', 'orderId* sku'],
  ['data', 'date* code'],
  ['data', 'id* email'],
  ['order_items', 'sku orderId quantity*'],
  ['january', 'sku quantity* soldAt'],
  ['sensor_data', 'sensorId time* temperature'],
  ['logins', 'time* uid'],
  ['error_log', 'code time* message'],
  ['export', 'email month* gross'],
  ['hours', 'username day* hours'],
  ['shop_export', 'name email paidAt'],
])('takes no key from %s with %s', (dataset, names) => {
  expect(keyOf(dataset, names)).toBeUndefined();
});

it("reads what the rows are from the table's name too", () => {
  expect(keyOf('january', 'customerId', 'Customer')).toBe('customerId');
  expect(keyOf('customer', 'customerId', 'orders')).toBeUndefined();
});
