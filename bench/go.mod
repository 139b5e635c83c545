module github.com/matchgen/matchgen/bench

go 1.26.0

require (
	github.com/matchgen/matchgen v0.0.0
	golang.org/x/sys v0.51.0
)

require (
	github.com/coregx/ahocorasick v0.3.1
	github.com/stretchr/testify v1.12.1
)

require go.yaml.in/yaml/v3 v3.0.5 // indirect

replace github.com/matchgen/matchgen => ..
