%% How the sampling period moves the zeros of 1/(s+1)^3
% As h falls they tend to the roots of z^2 + 4z + 1, one of which is unstable.
G = zpk([],[-1 -1 -1],1);
periods = [2.5 1 0.1 0.001];
study = struct('h',{},'zeros',{},'invertible',{});

for k = 1:numel(periods)
    [N,D] = lti2lmf(c2d(G,periods(k)));
    study(k).h = periods(k);
    study(k).zeros = sort(roots(N));
    study(k).invertible = isstable(N);
    report(study(k))
end
limit = sort(roots(z^2 + 4*z + 1));
outer = arrayfun(@(x) max(abs(x.zeros)),study);

subplot(1,2,1)
semilogx(periods,outer,'o-',periods,ones(size(periods)),'k:')
xlabel('h'), ylabel('largest |zero|')
subplot(1,2,2)
pzmap(c2d(G,1)), axis equal

function report(entry)
    if entry.invertible
        verdict = 'may';
    else
        verdict = 'must not';
    end
    fprintf('h = %-6g zeros %s %s be cancelled\n',entry.h,mat2str(entry.zeros',4),verdict);
end
