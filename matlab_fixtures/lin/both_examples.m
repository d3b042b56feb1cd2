% The two examples of Lin, Yang and Hsieh (1996), section 4.
load printed.mat

[W, v] = invratm(N1, d1);
pdp(v)
pdp(W)

[M, a] = invratm(P2);
pdp(a)
pdp(psel(M, 1, 2))   % exactly 0; the paper has coefficients up to 3.9e-2 here
