// Package migrate holds one small program before and after this command:
//
//	go tool matchgen migrate
//
// To see what it changed, and to run either:
//
//	diff -u examples/migrate/before/main.go examples/migrate/after/main.go
//	echo 'fix(parser): accept tabs, #12' | go run ./examples/migrate/after
package migrate
