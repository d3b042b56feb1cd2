% Factors that are not unique are compared through their products and their structure.
A = [1 -2; 3 4i]; a = [norm(A) norm(A,1) norm(A,inf) norm(A,'fro') norm(A,'inf')]; b = [norm([3 4]) norm([3 4],1) norm([3 4],-inf) norm([3 4],3) norm([])]
A = [4 1 2; 0 3 1; 1 1 5]; a = det(A); b = inv(A); c = trace(A); d = cond(A); e = cond(A,1); f = rcond(A); g = det([]); h = inv([])
a = [rank(magic(4)) rank([]) rank(zeros(2)) rank([1 0; 0 1e-5],1e-3)]; b = pinv([1 2; 2 4; 0 0]); [R,k] = rref(magic(4))
N = null([1 2 3; 2 4 6]); N = N*N'; Q = orth([1 2; 2 4]); Q = Q*Q'; e = null(eye(2))
a = expm([0 1; -2 -3]); b = logm([2 1; 0 3]); c = sqrtm([4 1; 1 3]); X = sylvester([1 2; 0 3],[4 0; 1 5],[1 2; 3 4])
a = eig([2 1; 1 3]); b = eig([0 1; -2 -2]); c = eig([1 2; 3 4]); d = sort(eig([1 2; 3 4],[1 0; 0 0]))
A = [1 2; 3 4]; [V,D] = eig(A); V = abs(V); [U,E] = eig([2 1; 1 3],[2 0; 0 1]); U = abs(U)
A = [1 2; 3 4; 5 7]; s = svd(A); [U,S,V] = svd(A); U = abs(U); V = abs(V); [P,T,Q] = svd(A,'econ'); P = P*T*Q'; Q = size(Q)
A = [1 2; 3 4; 5 7]; [Q,R] = qr(A); [U,T] = qr(A,0); [V,S,P] = qr(A); P = full(P); [W,Z,p] = qr(A,0)
A = [1 2 0; 3 4 1; 5 7 2]; [L,U,P] = lu(A); P = full(P); [M,V] = lu(A); R = chol([4 1; 1 3]); C = chol([4 1; 1 3],'lower'); [T,p] = chol([1 2; 2 1])
A = [1 2 0; 3 4 1; 5 7 2]; [P,H] = hess(A); [T,B] = balance([1 100; 0.01 1]); T = full(T)
A = [1 2 0; -3 -4 1; 5 7 2]; [U,T] = schur(A); e = sort(ordeig(T)); U = U*T*U'; T = T(3,1)
A = [1 2 0; 0 -4 1; 0 0 2]; [U,T] = ordschur(eye(3),A,[0 1 0]); e = diag(T); U = U*T*U'; T = 0
A = [1 2; 3 4]; B = [2 1; 0 1]; [S,T,Q,Z] = qz(A,B); e = sort(real(ordeig(S,T))); S = Q'*S*Z'; T = Q'*T*Z'; Q = Q*Q'; Z = Z*Z'
[S,T,Q,Z] = ordqz([1 2; 0 -3],[1 1; 0 2],eye(2),eye(2),'lhp'); e = ordeig(S,T); S = Q'*S*Z'; T = Q'*T*Z'; Q = Q*Q'; Z = Z*Z'
A = [1 2; 0 3]; a = [istriu(A) istril(A) isdiag(A) isdiag(eye(2,3)) issymmetric(A+A') ishermitian([1 i; i 1])]; b = vecnorm(A); c = vecnorm(A,1,2)
a = linsolve([1 2; 3 4],[1; 2]); b = linsolve([1 2; 0 4],[1; 2],struct('UT',true,'TRANSA',true))
a = transpose([1 2i]); b = ctranspose([1 2i]); c = vertcat([1 2],[3 4]); d = horzcat(1,[2 3]); e = cat(3,[1 2],[3 4]); f = cat(1,'ab','cd')
a = plus(1,[2 3]); b = minus(1,2); c = times([1 2],[3 4]); d = mtimes([1 2],[3;4]); e = rdivide(1,[2 4]); f = mldivide([2 0; 0 4],[1;1]); g = power(2,[1 2]); h = mpower([1 1; 0 1],3); k = xor([1 0],[1 1])
