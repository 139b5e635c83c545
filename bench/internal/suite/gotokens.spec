// M splits Go source into the tokens of go/scanner, and the spaces between them.
pattern M (anchored, prefer=longest) {
	Space   = regexp `[ \t\r\n]+`
	COMMENT = regexp `//[^\n]*|/\*(?:[^*]|\*+[^*/])*\*+/`

	"break"; "case"; "chan"; "const"; "continue"; "default"; "defer"; "else"; "fallthrough"; "for"; "func"; "go"; "goto"
	"if"; "import"; "interface"; "map"; "package"; "range"; "return"; "select"; "struct"; "switch"; "type"; "var"

	IDENT  = regexp `[\pL_][\pL\p{Nd}_]*`
	INT    = regexp `\d[\d_]*|0[bB][01_]+|0[oO][0-7_]+|0[xX][\da-fA-F_]+`
	FLOAT  = regexp `(?:\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]?[\d_]+)?|\d[\d_]*[eE][-+]?[\d_]+|0[xX][\da-fA-F_]*\.?[\da-fA-F_]*[pP][-+]?[\d_]+`
	IMAG   = regexp `(?:(?:\d[\d_]*\.?[\d_]*|\.\d[\d_]*)(?:[eE][-+]?[\d_]+)?|0[bB][01_]+|0[oO][0-7_]+|0[xX][\da-fA-F_]+|0[xX][\da-fA-F_]*\.?[\da-fA-F_]*[pP][-+]?[\d_]+)i`
	CHAR   = regexp `'(?:[^'\\\n]|\\.)+'`
	STRING = regexp `"(?:[^"\\\n]|\\.)*"|\x60[^\x60]*\x60`

	"+"; "-"; "*"; "/"; "%"; "&"; "|"; "^"; "<<"; ">>"; "&^"
	"+="; "-="; "*="; "/="; "%="; "&="; "|="; "^="; "<<="; ">>="; "&^="
	"&&"; "||"; "<-"; "++"; "--"; "=="; "<"; ">"; "="; "!"; "!="; "<="; ">="; ":="; "..."; "~"
	"("; "["; "{"; ","; "."; ")"; "]"; "}"; ";"; ":"
}
