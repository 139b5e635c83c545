// Package e2e tests matchgen as a user meets it, from modules outside the checkout: installing
// it, building what it generates, and following its manual. It holds only tests, which run the go
// command, use no network and are skipped under -short.
package e2e
