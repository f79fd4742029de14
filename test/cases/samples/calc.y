/* A calculator. */
%require "3.2"
%define api.value.type {std::variant<int, char>}
%name-prefix="calc"
%code requires { struct node { int kind; }; }
%{
  static const char *closer = "%}"; /* %% */
%}
%union { int number; }
%token <std::vector<int>> NUMBER 300 _("number") LET "let"
%token ARROW "->";
%left '+' '-'
%precedence NEGATIVE
%type <number> sum
%printer { yyo << $$; } <*>;
%start lines

%%

sum[result]
  : sum[left] '+' sum      { $result = $left + $3; /* } */ }
  | '-' sum %prec NEGATIVE { putchar('}'); // {
                           }
  | "number"
  | "let" <number>{ $$ = enter("\"}"); }[scope] binding.list "->" sum

binding.list: %empty ; | binding.list '\'' ;;
%token LATE;
lines : | lines sum '\n' | lines error LATE '\x3b'

%%
int main(void) { return yyparse(); }
