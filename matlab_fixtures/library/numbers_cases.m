% Creation
a = zeros(2,3); b = ones(2); c = zeros(0,3); d = ones([2 1 2]); e = zeros(-1); f = true(1,2); g = false(2)
a = eye(2,3); b = eye([3 2]); c = eye(0); d = inf(1,2); e = NaN(2,1); f = Inf; g = nan
a = eps; b = eps([1 1000 0]); c = pi; d = realmax; e = realmin; f = flintmax; g = i * j
a = linspace(0,1,5); b = linspace(2,3,1); c = logspace(-1,2,4); d = logspace(0,pi,3); e = size(linspace(0,1))
[X,Y] = meshgrid(1:3, [4 5]); [U,V] = ndgrid(1:3, [4 5]); [P,Q] = meshgrid(1:2)
a = toeplitz([1 2 3]); b = toeplitz([1 2], [1 5 6]); c = hankel([1 2 3]); d = hankel([1 2], [2 5 6]); e = vander([1 2 3])
a = magic(3); b = magic(4); c = magic(6); d = magic(10); e = hilb(3)
% Entry by entry
x = [-2.5 -0.5 0 0.5 1.5 2.5 0.49999999999999994]; a = round(x); b = floor(x); c = ceil(x); d = fix(x); e = sign(x)
z = [3+4i, -1.5-2.5i]; a = abs(z); b = angle(z); c = real(z); d = imag(z); e = conj(z); f = round(z); g = sign(z)
a = sqrt([4 -4]); b = log([-1 1 0]); c = log10([100 -10]); d = log2(8); e = exp([1 i*pi/2]); f = log1p(1e-20); g = expm1(1e-20)
[f,e] = log2([8 0.3]); a = pow2(3); b = nextpow2([0 1 100 128]); c = nthroot([27 -8], 3); d = hypot(3, [4 5])
x = [0.3 -0.7]; a = [sin(x) cos(x) tan(x) cot(x) sec(x) csc(x) asin(x) acos(x) atan(x)]
x = [0.3 -0.7]; a = [sinh(x) cosh(x) tanh(x) asinh(x) atanh(x)]; b = acosh([2 0.5])
a = sind([0 30 180]); b = cosd([60 90]); c = tand([45 90]); d = asind(0.5); e = acosd(0.5); f = atand(1); g = atan2d(1,-1)
a = atan2([1;-1], [1 -1]); b = rad2deg(pi); c = deg2rad(90); d = mag2db(10); e = db2mag(-20); f = complex(1, [2 3])
a = mod([5 -5 5 -5 5], [3 3 -3 -3 0]); b = rem([5 -5 5 -5 5], [3 3 -3 -3 0]); c = mod(0.3, 0.1); d = mod(5.5, 2)
a = gcd([12 0], 18); b = lcm([4 0], 6); c = factorial([0 5 20]); d = nchoosek(5,2); e = nchoosek([4 5 6], 2); f = isprime([1 2 9 97])
a = gamma([0.5 5]); b = erf(0.5); c = erfc(0.5); x = [1 NaN -Inf]; d = isnan(x); e = isinf(x); f = isfinite(x)
a = unwrap([0 3 6.5 -3 0.2]); b = fft([1 2 3 4]); c = ifft(fft([1 2; 3 4; 5 7])); d = fft([1 2], 4); e = fftshift(1:5)
% Along a dimension
A = [1 2 3; 4 5 7]; a = sum(A); b = sum(A,2); c = sum(A,3); d = prod(A); e = cumsum(A,2); f = cumprod(A); g = mean(A,2)
a = sum([]); b = prod([]); c = sum(zeros(0,3)); d = mean([]); e = max([]); f = any([]); g = all([]); h = sum(zeros(1,0))
A = [1 0 3; 4 0 0]; a = any(A); b = all(A); c = any(A,2); d = nnz(A); e = sum(A > 0); f = sum('ab')
A = [1 9 3; 4 5 7; 2 2 2]; a = median(A); b = var(A); c = std(A,1,2); d = std(5); e = cummax([1 3 2]); f = cummin([3 1 2])
[a,k] = max([1 NaN 7 7]); [b,l] = min([4 2; 1 2]); [c,m] = max([1 5; 7 2], [], 2); d = max([1 5; 7 2], 3); e = min([NaN 1], [2 NaN])
[a,k] = max([1 -3 2i]); b = min([1+i 3], 2); c = max([NaN NaN]); d = max(zeros(0,3))
a = diff([1 4 9 16]); b = diff([1 4 9 16], 2); c = diff([1 2; 4 8]); d = diff([1 2; 4 8], 1, 2); e = diff(5)
a = trapz([1 4 9]); b = trapz([0 1 3], [1 4 9]); c = cumtrapz([0 1 3], [1 4 9]); d = trapz([1 2; 3 5]); e = dot([1 2i], [3; 4]); f = cross([1 0 0], [0 1 0])
x = [1 2 4 5]; y = [1 4 16 25]; q = [0 1.4 3.3]; a = interp1(x,y,q); b = interp1(x,y,q,'linear','extrap'); c = interp1(x,y,q(2:3),'spline'); d = interp1(x,y,q,'nearest',0); e = interp1(x,y,q(2:3)','pchip')
% Shapes
A = ones(2,3,4); a = size(A); [m,n] = size(A); b = size(A,4); c = length(A); d = numel(A); e = ndims(A); f = length(zeros(0,5))
a = [isempty([]) isempty('') isempty(0) isscalar(1) isvector([1 2]) isrow([1;2]) iscolumn([1;2]) ismatrix(ones(2,2,2))]
a = reshape(1:6,2,3); b = reshape(1:6,[],2); c = reshape('abcd',2,2); d = repmat([1 2],2,2); e = repmat('ab',1,2); f = repmat(7,2)
A = reshape(1:6,1,2,3); a = squeeze(A); b = permute(A,[3 1 2]); c = squeeze(ones(1,1,3)); d = squeeze([1 2])
A = [1 2 3; 4 5 6]; a = fliplr(A); b = flipud(A); c = flip([1 2 3]); d = rot90(A); e = circshift(1:4,1); f = circshift(A,[1 -1])
A = magic(3); a = diag(A); b = diag(A,1); c = diag([1 2],-1); d = tril(A); e = triu(A,1); f = blkdiag(1,[2 3],[]); g = kron([1 2],[1;1]); h = diag([])
a = sub2ind([2 3],[1 2],[2 3]); [r,c] = ind2sub([2 3],[3 6])
% Order and sets
a = find([0 1 0 2]); b = find([0 1; 1 0]); [r,c,v] = find([0 3; 4 0]); d = find([1 1 1],2); e = find([1 1 1],1,'last'); f = find([0 0]); g = find(0)
[a,k] = sort([3 NaN 1 3]); [b,l] = sort([3 NaN 1 3],'descend'); c = sort([3 1; 2 4],2); d = sort([2 -1 1i]); e = sort('hello'); f = sort({'b','a','B'})
[a,k] = sortrows([2 1; 1 5; 2 0]); b = sortrows([2 1; 1 5; 2 0],[-1 2]); c = cplxpair([3 1+2i -1 1-2i])
a = unique([3 1 3 2]); b = unique([3 1; 3 2]); c = unique([3 1 3 2],'stable'); d = unique([1 2; 0 1; 1 2],'rows'); e = unique({'b','a','b'}); f = unique([])
[a,k] = ismember([1 5 2],[2 1]); b = ismember('x',{'y','x'}); c = union([3 1],[2 1]); d = intersect([3 1 2],[2 3]); e = setdiff(1:5,[2 4]); f = setdiff({'a','b'},{'a'})
% Polynomials
a = sort(roots([1 3 2])); b = roots([0 0 1 -1]); c = poly([1 2 3]); d = poly([1 2; 3 4]); e = poly([1+i 1-i]); f = poly([]); g = compan([2 4 6])
a = polyval([1 2 3],[0 1; 2 3]); b = polyvalm([1 2 3],[0 1; 2 3]); c = polyder([1 2 3]); d = polyder([1 2],[3 4]); [e,f] = polyder([1 2],[1 3 4]); g = polyint([3 2 1]); h = polyder(5)
a = conv([1 2],[1 3 4]); b = conv([1;2],[1;3]); c = conv([1 2 3 4],[1 1 1],'same'); d = conv([1 2 3 4],[1 1],'valid'); [q,r] = deconv([1 5 7 9],[1 2])
a = polyfit([0 1 2 3],[1 3 2 5],2); [y,z] = filter([1 2],[2 1 0.5],[1 0 0 3]); w = filter(1,[1 -0.5],[1 2; 3 4]); v = filter([1 1],1,[1 2],5)
[r,p,k] = residue([2 5 3 6],[1 6 11 6]); [b,a] = residue(r,p,k)
[r,p] = residue([1 0 1],[1 3 3 1]); r = round(1e6*r); p = round(1e6*p)
