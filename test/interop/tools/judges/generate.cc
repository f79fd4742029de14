// Reads a grammar.json on standard input, and prints tree-sitter's parser.c for it, or its refusal.
#include <iostream>
#include <iterator>
#include <string>
#include "tree_sitter/compiler.h"

int main() {
  std::string grammar(std::istreambuf_iterator<char>(std::cin), {});
  TSCompileResult result = ts_compile_grammar(grammar.c_str(), nullptr);
  if (result.error_type == TSCompileErrorTypeNone) {
    std::cout << result.code;
    return 0;
  }
  std::cerr << result.error_message;
  return 1;
}
