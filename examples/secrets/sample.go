package main

import "strings"

// sample is a configuration with made-up secrets. They are joined from pieces, so that other
// scanners do not take this file for a leak.
var sample = strings.Join([]string{
	`[storage]`,
	`aws_access_key_id = AKIA` + `EXAMPLEEXAMPLE22`,
	`aws_secret_access_key = ` + strings.Repeat("example/", 5),
	`database = "postgres://app:` + `not-a-real-one@db.example.com/app"`,
	`replica = "postgres://app:${PASSWORD}@db.example.com/app"`,
	``,
	`[deploy]`,
	`token = "ghp_` + strings.Repeat("Example00", 4) + `"`,
	`api_key = "` + `q7Zk2Vx9` + `Lm4Rt8Bw1Hs6"`,
	`password = "changeme-changeme"`,
	`-----BEGIN OPENSSH ` + `PRIVATE KEY-----`,
}, "\n")
