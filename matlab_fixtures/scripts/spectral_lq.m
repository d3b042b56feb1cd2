%% LQ control in two ways: a spectral factor, and a Riccati equation
a = s^3 + 2*s^2 - s + 1;
b = s + 2;
[A,B,C] = abcd(b/a);

weights = [0.01 0.1 1 10];
gap = zeros(size(weights));
names = cell(1,length(weights));
figure, hold on
for i = 1:length(weights)
    rho = weights(i);
    c = spf(rho*a'*a + b'*b);
    c = c/lcoef(c);

    K = lqr(A,B,C'*C,rho);
    gap(i) = norm(fliplr(c{:}) - poly(A - B*K));

    r = roots(c);
    plot(real(r),imag(r),'x','MarkerSize',9)
    names{i} = ['\rho = ' num2str(rho)];
end
hold off, grid on, legend(names,'Location','best')
xlabel Re, ylabel Im
gap
