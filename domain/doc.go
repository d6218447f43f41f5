// Package domain holds the product's types and rules: users, tasks, roles, voters and validation.
// It does no I/O and knows nothing of HTTP, SQL or HTML.
package domain
