% Exact model matching: a feedforward X of least order with G*X = F,
% for a plant with a spare input.
s = tf('s');
G = [1/(s+1) 2/(s+3) 1/(s+2); 1/(s+2) 1/(s+1) 0];
F = append(1/(s+1),1/(s+1));

fprintf('normal rank %d, %d finite zeros\n',gnrank(ss(G)),sum(~isinf(gzero(gir(ss(G))))));

[X,info] = grsol(ss(G),ss(F),struct('tol',1e-9,'sdeg',-1));
Xleast = grsol(ss(G),ss(F),struct('tol',1e-9,'mindeg',true));
orders = [order(X) order(Xleast)]

mismatch = 0;
for w = logspace(-2,2,9)
    E = evalfr(G,1j*w)*evalfr(Xleast,1j*w) - evalfr(F,1j*w);
    mismatch = max(mismatch,norm(E));
end
free_poles = gpole(X);

sigma(G,'b',G*X,'r--',{0.01,100}), grid on
legend('plant','matched')
