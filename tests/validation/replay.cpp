// Feeds the RUP checker from stdin: "c LITERAL... 0" adds a clause, and "l ID LITERAL... 0 HINT... 0" offers
// a lemma. Prints 1 or 0 for each lemma, and last whether the CNF is refuted.
#include <iostream>

#include "trusted/rup_checker.hpp"

using namespace resqu;

int main() {
    Cnf cnf;
    RupChecker checker(cnf, nullptr);
    Buffer<u32> literals, hints;
    for (char kind; std::cin >> kind;) {
        i64 id = 0, number;
        if (kind == 'l') std::cin >> id;
        literals.clear();
        hints.clear();
        while (std::cin >> number && number) literals.push(u32(2 * (std::abs(number) - 1) + (number < 0)));
        if (kind == 'c') {
            for (Literal literal : literals) {
                while (cnf.variables() <= literal / 2) cnf.fresh_variable();
            }
            cnf.add(literals.span());
            continue;
        }
        while (std::cin >> number && number)
            hints.push(u32(size_t(number) <= cnf.size() ? number - 1 : lemma_flag + number));
        std::cout << checker.derive(u32(id), literals.span(), hints.span());
    }
    std::cout << checker.refuted();
}
