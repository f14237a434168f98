// An expression type as an algebra system might build it on polykern, and the inverse of a symbolic matrix of them.
#include <array>
#include <iostream>
#include <polykern.hpp>
#include <unordered_set>

// A rational function that can be differentiated, and evaluated in part.
struct Expression {
    polykern::RationalFunction value;

    bool is_zero() const { return value.is_zero(); }
    Expression operator+(const Expression &other) const { return {value + other.value}; }
    Expression operator-(const Expression &other) const { return {value - other.value}; }
    Expression operator*(const Expression &other) const { return {value * other.value}; }
    Expression operator/(const Expression &other) const { return {value / other.value}; }

    Expression slope(const polykern::Variable &x) const {
        auto n = value.numerator(), d = value.denominator();
        return {(derivative(n, x) * d - n * derivative(d, x)) / pow(d, 2)};
    }

    Expression at(const std::vector<polykern::Assignment> &values) const {
        return {substitute(value.numerator(), values) / substitute(value.denominator(), values)};
    }
};

constexpr size_t N = 5;
template <class T> using Matrix = std::array<std::array<T, N>, N>;

// The matrix whose entry in row i and column j is entry(i, j).
template <class Entry> auto matrix(Entry entry) {
    Matrix<decltype(entry(0, 0))> m;
    for (size_t i = 0; i < N; i++)
        for (size_t j = 0; j < N; j++) m[i][j] = entry(i, j);
    return m;
}

// The x with a x = b, by Gauss and Jordan's elimination.
template <class T> Matrix<T> solve(Matrix<T> a, Matrix<T> b) {
    for (size_t k = 0; k < N; k++) {
        size_t pivot = k;
        while (a.at(pivot)[k].is_zero()) pivot++;
        std::swap(a[k], a[pivot]), std::swap(b[k], b[pivot]);
        const T lead = a[k][k];
        for (size_t j = 0; j < N; j++) a[k][j] = a[k][j] / lead, b[k][j] = b[k][j] / lead;
        for (size_t i = 0; i < N; i++) {
            const T factor = a[i][k];
            for (size_t j = 0; j < N && i != k; j++)
                a[i][j] = a[i][j] - factor * a[k][j], b[i][j] = b[i][j] - factor * b[k][j];
        }
    }
    return b;
}

#ifndef NO_MAIN
int main() try {
    polykern::Context context;
    auto ring = context.integers({"a", "b", "c", "d", "e"});
    auto a = ring.variable("a"), b = ring.variable("b"), zero = ring(0);

    // A symmetric Toeplitz matrix, with a on its diagonal and e in its corners.
    auto toeplitz = matrix([&](size_t i, size_t j) { return Expression{ring.variable(ring.names()[i > j ? i - j : j - i])}; });
    auto inverse = solve(toeplitz, matrix([&](size_t i, size_t j) { return Expression{ring(i == j)}; }));

    bool is_right = true;
    std::unordered_set<polykern::RationalFunction> distinct;
    for (size_t i = 0; i < N; i++) {
        for (size_t j = 0; j < N; j++) {
            Expression entry{zero};
            for (size_t k = 0; k < N; k++) entry = entry + toeplitz[i][k] * inverse[k][j];
            is_right &= entry.value == (i == j);
            distinct.insert(inverse[i][j].value);
        }
    }

    auto middle = inverse[2][2].at({{"c", zero}, {"d", zero}, {"e", zero}});
    std::cout << "the inverse has " << distinct.size() << " distinct entries\n"
              << "for c = d = e = 0, the middle one is " << middle.value << "\n"
              << "its slope in b is " << middle.slope(b).value << ", whose poles are:\n";
    for (auto [factor, multiplicity] : squarefree(middle.slope(b).value.denominator()))
        std::cout << "  " << factor << ", of order " << multiplicity << '\n';
    return is_right && distinct.size() == 9 && middle.value == (a * a - b * b) / (pow(a, 3) - 3 * a * b * b) ? 0 : 1;
} catch (const polykern::Error &error) {
    std::cerr << error.what() << '\n';
    return error.status();
}
#endif
