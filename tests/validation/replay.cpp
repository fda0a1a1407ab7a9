// Feeds the RUP checker from stdin: "c LITERAL... 0" adds a clause, and "l ID LITERAL... 0 HINT... 0" offers
// a lemma. Prints 1 or 0 for each lemma, and last whether the CNF is refuted.
#include <iostream>

#include "trusted/rup_checker.hpp"

using namespace resqu;

int main() {
    Cnf cnf;
    RupChecker checker(cnf, nullptr);
    Buffer<Literal> literals;
    Buffer<Hint> hints;
    for (char kind; std::cin >> kind;) {
        i64 id = 0, number;
        if (kind == 'l') std::cin >> id;
        literals.clear();
        hints.clear();
        while (std::cin >> number && number) literals.push(Literal::of(u32(std::abs(number) - 1), number < 0));
        if (kind == 'c') {
            for (Literal literal : literals) {
                while (cnf.variables() <= literal.variable()) cnf.fresh_variable();
            }
            cnf.add(literals.span());
            continue;
        }
        while (std::cin >> number && number)
            hints.push(size_t(number) <= cnf.size() ? Hint::clause(u32(number - 1)) : Hint::lemma(u32(number)));
        std::cout << checker.derive(u32(id), literals.span(), hints.span());
    }
    std::cout << checker.refuted();
}
