// The lexer of gotokens.spec for re2go, as a program. It reads texts that each end with a NUL from a
// file, and counts their tokens once for each line of its input.
package main

import (
	"bufio"
	"fmt"
	"os"
)

/*!include:re2c "unicode_categories.re" */

func next(text string, i int) (kind, end int) {
	var marker int
	/*!re2c
	re2c:yyfill:enable = 0;
	re2c:encoding:utf8 = 1;
	re2c:define:YYCTYPE = byte;
	re2c:define:YYPEEK = "text[i]";
	re2c:define:YYSKIP = "i++";
	re2c:define:YYBACKUP = "marker = i";
	re2c:define:YYRESTORE = "i = marker";

	digits = [0-9] [0-9_]*;
	hex = [0-9a-fA-F_];
	exponent = [-+]? [0-9_]+;
	int = digits | '0b' [01_]+ | '0o' [0-7_]+ | '0x' hex+;
	float = (digits "." [0-9_]* | "." digits) ('e' exponent)? | digits 'e' exponent | '0x' hex* "."? hex* 'p' exponent;

	* { return 0, i }
	[ \t\r\n]+ { return 0, i }
	"//" [^\n\x00]* | "/*" ([^*\x00] | "*"+ [^*/\x00])* "*"+ "/" { return 1, i }
	LITERALS
	(L | "_") (L | Nd | "_")* { return 2, i }
	int { return 3, i }
	float { return 4, i }
	(int | float) "i" { return 5, i }
	['] ([^'\\\n\x00] | [\\] [^\n\x00])+ ['] { return 6, i }
	["] ([^"\\\n\x00] | [\\] [^\n\x00])* ["] | "`" [^`\x00]* "`" { return 7, i }
	*/
}

func main() {
	data, err := os.ReadFile(os.Args[1])
	if err != nil {
		panic(err)
	}
	text := string(data)
	for requests := bufio.NewScanner(os.Stdin); requests.Scan(); {
		n := 0
		for kind, i := 0, 0; i < len(text); n += min(kind, 1) {
			kind, i = next(text, i)
		}
		fmt.Println(n)
	}
}
